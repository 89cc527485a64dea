"""The LibreOffice Calc add-in: Basic functions, a script inside Calc, and a pipe to our interpreter."""
