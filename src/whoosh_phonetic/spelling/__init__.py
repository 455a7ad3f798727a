"""One typed word against a vocabulary: candidates, then one learned model of mistakes."""
