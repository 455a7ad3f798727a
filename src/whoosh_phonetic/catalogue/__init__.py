"""Library catalogues: reading their files, indexing them and matching lists against them."""
