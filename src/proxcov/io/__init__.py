"""Users' files: reading them as people save them, and writing a fit."""
