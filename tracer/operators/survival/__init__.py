"""Ways of making the next population from the members and their children."""
