"""What the papers' methods share: codes, repair, compiled scoring, selection and the run itself."""
