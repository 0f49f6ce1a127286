"""The one gateway to HiGHS."""
