package dev.telltale.internal.processor;

import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.RoundEnvironment;
import javax.annotation.processing.SupportedAnnotationTypes;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Element;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.tools.Diagnostic;

/** Sees every class that is compiled: any annotation may be a decorator, and a class whose annotations were removed must lose its index entry. */
@SupportedAnnotationTypes("*")
public final class IndexProcessor extends AbstractProcessor {
    private final Set<String> types = new LinkedHashSet<>();
    private final Set<String> packages = new LinkedHashSet<>();

    @Override
    public SourceVersion getSupportedSourceVersion() {
        return SourceVersion.latestSupported();
    }

    /** The work waits for the last round, when the types that other processors generate exist. */
    @Override
    public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
        for (Element root : round.getRootElements()) {
            if (root instanceof TypeElement type) {
                types.add(type.getQualifiedName().toString());
            } else if (root instanceof PackageElement named) {
                packages.add(named.getQualifiedName().toString());
            }
        }
        if (round.processingOver() && !round.errorRaised()) {
            try {
                indexAll();
            } catch (IOException e) {
                processingEnv
                        .getMessager()
                        .printMessage(Diagnostic.Kind.ERROR, "Telltale could not write its index: " + e);
            }
        }
        return false;
    }

    private void indexAll() throws IOException {
        Compilation compilation = new Compilation(processingEnv);
        IndexFiles files = new IndexFiles(processingEnv.getFiler());
        for (String name : packages) {
            files.delete(name + ".package-info");
            PackageElement named = compilation.elements.getPackageElement(name);
            if (named != null) {
                files.write(ClassScan.ofPackage(compilation, named));
            }
        }
        for (String name : types) {
            files.delete(name);
            TypeElement type = compilation.elements.getTypeElement(name);
            if (type != null) {
                index(type, compilation, files);
            }
        }
    }

    private static void index(TypeElement type, Compilation compilation, IndexFiles files) throws IOException {
        files.write(ClassScan.of(compilation, type));
        for (TypeElement nested : ElementFilter.typesIn(type.getEnclosedElements())) {
            index(nested, compilation, files);
        }
    }
}
