// The one function of the stand-in for cuDNN that must do something.
int cudnnCreate(void **handle) {
  static char context;
  *handle = &context;
  return 0;
}
