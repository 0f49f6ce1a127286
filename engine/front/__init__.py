"""What a problem makes possible, before anyone states a preference."""
