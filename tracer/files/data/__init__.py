"""A problem's numbers, lists and matrices, from files as people and their programs write them."""
