"""Searching the field types: the query, its ranking, its matcher and the parser plugin."""
