"""Speed and question counts, each beside a baseline measured in the same run."""
