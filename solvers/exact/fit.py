def refusal(study): return None
