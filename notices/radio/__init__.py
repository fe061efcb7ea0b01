"""What can be worked out, without Django: terrain, borders, antenna patterns, small sums."""
