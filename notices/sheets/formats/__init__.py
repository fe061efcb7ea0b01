"""From the bytes of a spreadsheet to rows of text, and back."""
