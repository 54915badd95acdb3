"""The parts of `size`: its trials, its search, and the value for a whole joint."""
