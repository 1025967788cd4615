package com.example.subject.http;

import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.container.AsyncResponse;
import jakarta.ws.rs.container.Suspended;
import jakarta.ws.rs.core.Application;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import jakarta.ws.rs.ext.Provider;
import java.util.Set;

/** What the JAX-RS servers under test answer. */
@Path("/books/")
public class BookResource {
    /** The application. */
    public static class Books extends Application {
        @Override
        public Set<Class<?>> getClasses() {
            return Set.of(BookResource.class, Apology.class);
        }
    }

    /** Handles one kind of exception. */
    @Provider
    public static class Apology implements ExceptionMapper<ArithmeticException> {
        @Override
        public Response toResponse(ArithmeticException error) {
            return Response.status(500).entity("sorry").build();
        }
    }

    /** A sub-resource, whose own path plays no part. */
    @Path("unused")
    public static class Pages {
        @GET
        @Path("{page : [ivx]{1,4}}")
        public String page() {
            return "text";
        }
    }

    @GET
    @Path("/{title}")
    public String book(@PathParam("title") String title) {
        switch (title) {
            case "torn" -> throw new ArithmeticException("torn");
            case "lost" -> throw new NotFoundException();
            case "broken" -> Routes.fail();
            default -> Routes.work();
        }
        return title;
    }

    @GET
    @Path("{title}/later")
    public void later(@Suspended AsyncResponse response) {
        Routes.later(() -> response.resume(new ArithmeticException("late")));
    }

    @Path("{title}/pages")
    public Pages pages() {
        return new Pages();
    }
}
