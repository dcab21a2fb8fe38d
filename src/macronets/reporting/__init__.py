"""The pages that show a replication."""
