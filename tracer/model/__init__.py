"""The plain records that every other package shares: a scenario's keys, the events, and a generation as logged."""
