"""One reader for each file format. All of them give rows of named cells."""
