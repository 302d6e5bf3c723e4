"""Maximum-entropy patterns and decimation, for equal containers that must be filled almost exactly."""
