"""A class: its roster, what each student was set, and what they handed in."""
