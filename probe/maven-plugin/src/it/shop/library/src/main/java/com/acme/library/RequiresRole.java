package com.acme.library;

import dev.telltale.Advice;
import dev.telltale.Decorator;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

@Decorator(RequiresRole.Check.class)
@Retention(RetentionPolicy.RUNTIME)
public @interface RequiresRole {
    String value();

    class Check implements Advice<RequiresRole> {
        @Override
        public Object around(Call<RequiresRole> call) throws Throwable {
            if (!call.annotation().value().equals(call.argument("role"))) {
                throw new SecurityException(call.method().getName() + " needs " + call.annotation().value());
            }
            return call.proceed();
        }
    }
}
