"""What the papers' methods share: encodings, repair, compiled scoring, selection and the run itself."""
