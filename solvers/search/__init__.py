"""The search state, in which a move is priced and then committed or undone, and the tasks that operators take."""
