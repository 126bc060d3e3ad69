"""What the workflow's rules call: settings, the plan of jobs, and the stages."""


class RunFailed(Exception):
    """The workflow stopped. The message has the cause, and where the logs are."""
