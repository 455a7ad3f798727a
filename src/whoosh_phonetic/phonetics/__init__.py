"""Folding, phonetic encoders, blurred codes and similarity. Nothing here knows about Whoosh."""
