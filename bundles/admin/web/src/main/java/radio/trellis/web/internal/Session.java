package radio.trellis.web.internal;

import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Switchboard;
import radio.trellis.api.service.State;

/**
 * A sysop's login.
 *
 * @param endsAt on the node's clock
 */
record Session(String token, Callsign call, long endsAt, PromptTerminal terminal) {
    static Session restore(State saved, Switchboard switchboard) {
        PromptTerminal terminal = new PromptTerminal();
        terminal.restore(saved.getPart("terminal"), switchboard);
        return new Session(saved.getString("token"), saved.getCallsign("call"), saved.getLong("endsAt"), terminal);
    }

    State save() {
        return State.part()
                .put("token", token)
                .put("call", call)
                .put("endsAt", endsAt)
                .put("terminal", terminal.save());
    }

    /** Leaves out the token, so that this can be logged. */
    @Override
    public String toString() {
        return call.toString();
    }
}
