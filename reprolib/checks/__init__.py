"""Published values, verdicts and their display. Nothing here knows about reliability."""
