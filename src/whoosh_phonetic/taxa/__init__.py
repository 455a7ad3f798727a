"""Scientific names: reading them, comparing them and finding them. No Whoosh here either."""
