"""Adapters for frameworks that use Whoosh."""
