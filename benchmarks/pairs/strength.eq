assume forall x. x * 2 = x + x

procedure multiplies(w, h) {
  across := w * 2
  down := h * 2
  return frame(across + down, w)
}

procedure adds(w, h) {
  s := w + w
  t := h + h
  total := s + t
  return frame(total, w)
}

goal multiplies(width, height) = adds(width, height)
