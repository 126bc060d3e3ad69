"""Tables, figures, verdicts and the report. All read tidy rows; none computes an estimate."""
