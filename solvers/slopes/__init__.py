"""Log-spiral slope stability, after Chan, Koh and Chen (1980)."""
