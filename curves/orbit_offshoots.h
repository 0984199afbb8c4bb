/* The branches that are born at period doublings and branch points. */
#ifndef CURVES_ORBIT_OFFSHOOTS_H
#define CURVES_ORBIT_OFFSHOOTS_H

#include "curves/orbit_events.h"
#include "curves/orbit_origins.h"

bool offshoot_is_born_at(const OrbitEvent *event);

/* `chord` runs along the parent. The origin lies in the system's arena, and lacks its parent's
   number. */
OrbitOrigin offshoot_origin(Arena *scratch, OrbitFamily *family, const OrbitEvent *event,
                            const Orbit *chord);

#endif
