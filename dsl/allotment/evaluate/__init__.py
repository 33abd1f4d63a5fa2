"""Policy + tables + an assignment -> breaches and scores. Knows no model and no solver."""
