"""What a draft's content goes through, without Django: storage, edits, merging, comparison."""
