"""The mathematics: arrays in, numbers out. Nothing here reads a file or prints."""
