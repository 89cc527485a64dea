"""The function catalogue, the spreadsheet hosts and the command line."""
