"""What a run is, for both the pipeline and the report: its settings, its kind, and its folder."""
