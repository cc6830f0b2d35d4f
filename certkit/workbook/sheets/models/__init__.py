"""The sheet Models, and the curves that come from a model."""
