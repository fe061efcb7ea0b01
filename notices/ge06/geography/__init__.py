"""Where places lie: in which area, and in which direction from one another."""
