"""What the workflow's rules call: settings, the plan of jobs, and the stages."""
