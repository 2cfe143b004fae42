package radio.trellis.cosi.stack;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.Address;
import radio.trellis.api.service.Running;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;
import radio.trellis.cosi.ber.Ber;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;

/** Two stacks on one node, joined by class 1, whose applications note what they are told. */
final class Pair {
    static final Profile PLAIN = new Profile("2.999.7.2", "2.999.7.1");
    static final Address CALLED = Address.parse("call:N0NOD-5");
    static final int ECHO = 1;
    static final int FILL = 2;

    final Simulation world = new Simulation(1);
    final SimulatedNode node = world.node("N0NOD");
    final End caller;
    final End called;

    final class End {
        final List<String> told = new ArrayList<>();
        final Set<Token> yielded = new HashSet<>(Set.of(Token.DATA));
        private final String name;
        private final Profile profile;
        private Running<Host> running;

        End(String name, Profile profile) {
            this.name = name;
            this.profile = profile;
            this.running = node.start(name, scope -> new Host(scope, this));
        }

        void upgrade() {
            running.close();
            running = node.start(name, scope -> new Host(scope, this));
        }

        OsiStack stack() {
            return running.call(host -> host.stack);
        }

        Association association() {
            return stack().associations().get(0);
        }

        void invoke(int operation, Ber argument) {
            association().invoke(operation, argument, result -> told.add("result"), error -> told.add(error.reason()));
        }

        /** What it has been told since it was last asked. */
        String news() {
            world.runFor(Duration.ofSeconds(1));
            String news = String.join(", ", told);
            told.clear();
            return news;
        }
    }

    private static final class Host implements Service {
        final OsiStack stack;

        Host(Scope scope, End end) {
            stack = new OsiStack(scope, end.profile, association -> new Notes(end.told, end.yielded));
            scope.inherited(1).ifPresent(saved -> stack.restore(saved.getPart("stack")));
            if (end.name.equals("called")) {
                stack.listen(Callsign.parse("N0NOD-5"));
            }
        }

        @Override
        public State save() {
            return State.version(1).put("stack", stack.save());
        }
    }

    private record Notes(List<String> told, Set<Token> yielded) implements AssociationUser {
        @Override
        public Ber perform(int operation, Ber argument) throws MalformedException {
            told.add("perform");
            return operation == FILL ? octets((int) argument.asInteger()) : argument;
        }

        @Override
        public void closed(String reason) {
            told.add(reason);
        }

        @Override
        public boolean yields(Token token) {
            return yielded.contains(token);
        }

        @Override
        public void tokensGiven(Set<Token> tokens) {
            told.add("given " + tokens);
        }

        @Override
        public void activityBegun(Bytes identifier, int checkpoint) {
            told.add("begun " + identifier.toLatin1() + " at " + checkpoint);
        }

        @Override
        public void checkpointReached(int checkpoint) {
            told.add("reached " + checkpoint);
        }

        @Override
        public void activityOver(boolean complete) {
            told.add(complete ? "ended" : "interrupted");
        }

        @Override
        public void checkpointConfirmed(int checkpoint) {
            told.add("confirmed " + checkpoint);
        }

        @Override
        public void activityClosed() {
            told.add("closed");
        }
    }

    Pair(Profile callers, Profile calleds) {
        called = new End("called", calleds);
        caller = new End("caller", callers);
        dial();
    }

    Pair(Profile profile) {
        this(profile, profile);
    }

    Association dial() {
        Association made = caller.stack().dial(CALLED, node.call());
        world.runFor(Duration.ofSeconds(1));
        return made;
    }

    static Ber octets(int length) {
        return Ber.octets(Bytes.copyOf(new byte[length]));
    }
}
