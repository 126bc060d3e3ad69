"""From settings to a `Spec`, and from a folder to a `Run`, for the pipeline and the report."""
