"""Upload, preview, confirm and undo. Only the last two touch a draft."""
