/** Programs to profile. They are outside Telltale's own packages, whose frames are never the application's. */
@NullMarked
package com.example.route;

import org.jspecify.annotations.NullMarked;
