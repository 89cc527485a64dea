"""The functions for slopes."""

from xl_addin.catalogue.declaration import Function

FUNCTIONS: tuple[Function, ...] = ()
