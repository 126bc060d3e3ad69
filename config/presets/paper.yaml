# Everything as published: config.yaml unchanged.
{}
