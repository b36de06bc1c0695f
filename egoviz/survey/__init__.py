"""What can be said about a survey without knowing its hidden block."""
