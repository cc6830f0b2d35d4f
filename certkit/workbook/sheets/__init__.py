"""What each sheet means: from its rows to the inputs of a case."""
