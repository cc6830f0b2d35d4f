"""POD curves from detection trials."""
