"""The functions for walls."""

from xl_addin.catalogue.declaration import Function

FUNCTIONS: tuple[Function, ...] = ()
