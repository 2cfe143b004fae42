package radio.trellis.cosi.stack;

import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.service.State;
import radio.trellis.cosi.ber.Ber;
import radio.trellis.cosi.internal.acse.Acse;
import radio.trellis.cosi.internal.presentation.Presentation;
import radio.trellis.cosi.internal.presentation.Presentation.Value;
import radio.trellis.cosi.internal.ros.Operations;
import radio.trellis.cosi.internal.session.Indication;
import radio.trellis.cosi.internal.session.Session;

/** Joins session, presentation, ACSE and remote operations above one transport connection. */
final class UpperLayers {
    final Operations operations;
    final Dialogue dialogue;

    private final Profile profile;
    private final Session session;
    private final Presentation presentation;
    private final Acse acse;
    private final Owner owner;
    private boolean releasing;

    interface Owner {
        void send(Bytes message);

        AssociationUser user();

        /** With {@code hangUp}, it is for this end to release the transport connection. */
        void finished(String reason, boolean hangUp);

        void badInput(String cause);
    }

    UpperLayers(Profile profile, Owner owner) {
        this.profile = profile;
        this.owner = owner;
        this.session = new Session(owner::send, profile.sessionUnits);
        this.dialogue = new Dialogue(session, owner::user);
        this.presentation = new Presentation(List.of(Acse.SYNTAX, profile.abstractSyntax()));
        this.acse = new Acse(profile.applicationContext());
        this.operations = new Operations(
                this::sendApdu, (operation, argument) -> owner.user().perform(operation, argument), owner::badInput);
    }

    State save() {
        return State.part()
                .put("session", session.save())
                .put("dialogue", dialogue.save())
                .put("releasing", releasing)
                .put("presentation", presentation.save())
                .put("operations", operations.save());
    }

    void restore(State saved) {
        session.restore(saved.getPart("session"));
        dialogue.restore(saved.getPart("dialogue"));
        releasing = saved.getBoolean("releasing");
        presentation.restore(saved.getPart("presentation"));
        operations.restore(saved.getPart("operations"));
    }

    boolean isOpen() {
        return session.isOpen() && !releasing;
    }

    /** Whether it is for the peer to speak next. */
    boolean awaitsPeer() {
        return !isOpen() || operations.pending() > 0 || dialogue.awaitsPeer();
    }

    void associate() {
        session.connect(presentation.connect(control(acse.request())));
    }

    void release() {
        releasing = true;
        if (dialogue.readyToFinish()) {
            session.finish(presentation.wrap(control(Acse.RELEASE_REQUEST)));
        }
    }

    void abort() {
        if (session.isOpen()) {
            session.abort(presentation.userAbort(control(Acse.USER_ABORT)));
        }
    }

    void receive(Bytes message) {
        for (Indication told : session.receive(message)) {
            try {
                indicated(told);
            } catch (MalformedException e) {
                if (told.kind() == Indication.Kind.CONNECT) {
                    session.refuse(Presentation.providerRefusal());
                } else {
                    session.abort(Presentation.providerAbort());
                }
                broken(String.valueOf(e.getMessage()));
            }
        }
        if (releasing) {
            release();
        }
    }

    private void indicated(Indication told) throws MalformedException {
        switch (told.kind()) {
            case CONNECT -> controlled(told.kind(), presentation.called(told.data()));
            case ACCEPTED -> controlled(told.kind(), presentation.accepted(told.data()));
            case FINISH -> controlled(told.kind(), presentation.unwrap(told.data()));
            case DATA -> {
                for (Value value : presentation.unwrap(told.data())) {
                    if (!value.syntax().equals(profile.abstractSyntax())) {
                        throw new MalformedException("data came in the context of ACSE");
                    }
                    operations.receive(value.content());
                }
            }
            case RELEASED -> owner.finished("released", true);
            case REFUSED -> owner.finished("the association was refused", true);
            case ABORTED -> owner.finished("the peer aborted", true);
            case PROTOCOL_ERROR -> broken(told.data().toLatin1());
            default -> dialogue.indicated(told);
        }
    }

    private void controlled(Indication.Kind kind, List<Value> values) throws MalformedException {
        if (values.isEmpty() || !values.get(0).syntax().equals(Acse.SYNTAX)) {
            throw new MalformedException("the ACSE value is missing");
        }
        Ber apdu = values.get(0).content();
        boolean agreed = presentation.isAgreed(profile.abstractSyntax()) && session.has(profile.sessionUnits);
        try {
            if (kind == Indication.Kind.FINISH) {
                apdu.expect(Acse.RELEASE_REQUEST.tag());
                session.disconnect(presentation.wrap(control(Acse.RELEASE_RESPONSE)));
                owner.finished("released", false);
            } else if (kind == Indication.Kind.CONNECT) {
                answer(acse.suits(apdu) && agreed);
            } else if (acse.isAccepted(apdu) && agreed) {
                owner.user().opened();
            } else {
                abort();
                owner.finished("the peer does not serve this application", true);
            }
        } catch (MalformedException e) {
            session.abort(presentation.userAbort(control(Acse.PROVIDER_ABORT)));
            broken(String.valueOf(e.getMessage()));
        }
    }

    private void answer(boolean welcome) {
        Value response = control(acse.response(welcome));
        if (welcome) {
            session.accept(presentation.accept(response));
            owner.user().opened();
        } else {
            session.refuse(presentation.refuse(response));
            owner.finished("the caller wants another application", false);
        }
    }

    private void sendApdu(Ber apdu) {
        if (session.isOpen() && !dialogue.send(presentation.wrap(new Value(profile.abstractSyntax(), apdu)))) {
            abort();
            owner.finished("too much is waiting for the peer to give up its turn", true);
        }
    }

    private void broken(String cause) {
        owner.badInput(cause);
        owner.finished(cause, true);
    }

    private static Value control(Ber apdu) {
        return new Value(Acse.SYNTAX, apdu);
    }
}
