"""A whole query becomes a plan: parse, analyse, list alternatives, and choose among them."""
