"""Kind `impact beam`."""
