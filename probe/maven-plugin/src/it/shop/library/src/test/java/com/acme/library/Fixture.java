package com.acme.library;

class Fixture {
    @RequiresRole("tester")
    void reset(String role) {}
}
