"""Earth pressure on walls."""
