"""The textbook model: a wider search than the paper's, ranked by structural cues."""
