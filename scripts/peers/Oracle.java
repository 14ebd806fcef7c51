import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.coode.owlapi.functionalparser.OWLFunctionalSyntaxOWLParser;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.io.StringDocumentSource;
import org.semanticweb.owlapi.model.*;
import org.semanticweb.owlapi.reasoner.OWLReasoner;

/**
 * Answers one question a line: `HermiT` or `Pellet`, `claims` or `consistency`, and an ontology in
 * functional syntax. The answer is the claims that follow, or `unknown` and why. Tabs separate.
 */
public final class Oracle {
    private static final int SECONDS = 3;
    private static final OWLDataFactory OWL = OWLManager.getOWLDataFactory();
    private static volatile OWLReasoner running;

    public static void main(String[] arguments) throws Exception {
        PrintStream answers = System.out;
        System.setOut(System.err);
        ExecutorService worker = Executors.newSingleThreadExecutor();
        BufferedReader input =
                new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line; (line = input.readLine()) != null; ) {
            String[] question = line.split("\t", 3);
            running = null;
            Future<String> answer = worker.submit(() -> answer(question));
            try {
                answers.println(answer.get(SECONDS, TimeUnit.SECONDS));
            } catch (ExecutionException failure) {
                answers.println("unknown\t" + failure.getCause().toString().replaceAll("\\s+", " "));
            } catch (TimeoutException late) {
                stop(worker);
                answers.println("unknown\tout of time");
            }
        }
        System.exit(0);
    }

    /** A reasoner that does not listen ends the process, which the caller starts again. */
    private static void stop(ExecutorService worker) throws InterruptedException {
        Future<?> idle = worker.submit(() -> {});
        for (int tries = 0; !idle.isDone(); tries++) {
            if (tries == 200) Runtime.getRuntime().halt(0);
            if (running != null) running.interrupt();
            Thread.sleep(10);
        }
    }

    private static String answer(String[] question) throws Exception {
        OWLOntology ontology = OWLManager.createOWLOntologyManager().createOntology();
        new OWLFunctionalSyntaxOWLParser().parse(new StringDocumentSource(question[2]), ontology);
        running =
                question[0].equals("Pellet")
                        ? com.clarkparsia.pellet.owlapiv3.PelletReasonerFactory.getInstance()
                                .createReasoner(ontology)
                        : new org.semanticweb.HermiT.Reasoner(ontology);
        if (!running.isConsistent()) return "inconsistent";
        return question[1].equals("claims") ? String.join("\t", claims(ontology)) : "";
    }

    private static List<String> claims(OWLOntology ontology) {
        List<String> claims = new ArrayList<>();
        List<OWLClass> classes = own(ontology.getClassesInSignature());
        for (OWLClass sup : classes) {
            if (!running.isSatisfiable(sup)) claims.add("sub " + name(sup) + " owl:Nothing");
            ask(claims, "sub", OWL.getOWLThing(), sup, OWL.getOWLSubClassOfAxiom(OWL.getOWLThing(), sup));
            for (OWLClass sub : classes) {
                ask(claims, "sub", sub, sup, OWL.getOWLSubClassOfAxiom(sub, sup));
            }
        }
        List<OWLNamedIndividual> individuals = own(ontology.getIndividualsInSignature());
        for (OWLNamedIndividual one : individuals) {
            for (OWLClass type : classes) {
                ask(claims, "type", one, type, OWL.getOWLClassAssertionAxiom(type, one));
            }
            for (OWLNamedIndividual other : individuals) {
                ask(claims, "same", one, other, OWL.getOWLSameIndividualAxiom(one, other));
            }
        }
        List<OWLObjectProperty> links = own(ontology.getObjectPropertiesInSignature());
        for (OWLObjectProperty sub : links) {
            for (OWLObjectProperty sup : links) {
                ask(claims, "subobject", sub, sup, OWL.getOWLSubObjectPropertyOfAxiom(sub, sup));
            }
        }
        List<OWLDataProperty> data = own(ontology.getDataPropertiesInSignature());
        for (OWLDataProperty sub : data) {
            for (OWLDataProperty sup : data) {
                ask(claims, "subdata", sub, sup, OWL.getOWLSubDataPropertyOfAxiom(sub, sup));
            }
        }
        return claims;
    }

    private static void ask(
            List<String> claims, String kind, OWLEntity one, OWLEntity other, OWLAxiom axiom) {
        if (!one.equals(other) && running.isEntailed(axiom)) {
            claims.add(kind + " " + name(one) + " " + name(other));
        }
    }

    private static <T extends OWLEntity> List<T> own(java.util.Set<T> entities) {
        List<T> own = new ArrayList<>(entities);
        own.removeIf(OWLEntity::isBuiltIn);
        own.sort(null);
        return own;
    }

    private static String name(OWLEntity entity) {
        return (entity.isBuiltIn() ? "owl:" : ":") + entity.getIRI().getFragment();
    }
}
