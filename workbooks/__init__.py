"""Builders of the template workbooks."""
