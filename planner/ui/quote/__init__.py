"""The Plan page of a job that is only a quote."""
