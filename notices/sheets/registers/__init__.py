"""Other people's columns, and how they become the items of a notice."""
