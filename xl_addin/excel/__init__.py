"""The Excel add-in: an .xlam whose VBA calls `xl_addin.udfs` through xlwings."""
