"""Benchmarks. Each module takes the data folder as its argument and prints Markdown tables."""
