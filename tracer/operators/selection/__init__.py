"""Ways of picking parents, and the weights that some of them go by."""
