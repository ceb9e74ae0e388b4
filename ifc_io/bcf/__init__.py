"""BCF 2.1 and 3.0: topics from findings, their pictures, and the history that reviewers add."""
