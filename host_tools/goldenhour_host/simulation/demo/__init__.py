"""A story played on a bench, with narration."""
