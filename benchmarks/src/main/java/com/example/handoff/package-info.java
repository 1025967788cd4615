/** A program that hands tasks to an executor. */
@NullMarked
package com.example.handoff;

import org.jspecify.annotations.NullMarked;
