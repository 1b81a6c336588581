// RUN: fjcheck --whole-program %root/docs/examples/fleet.cpp -- 2>&1 | FileCheck %s --check-prefix=FLEET
// FLEET:      fleet.cpp:22:12: warning: 'Driver' object is cast to 'PoliceOfficer' [fjcheck-unsafe-downcast]
// FLEET-NEXT: return static_cast<PoliceOfficer *>(driver)->reportChase(this);
// FLEET-NEXT: ^~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~{{$}}
// FLEET:      fleet.cpp:27:22: note: 'Driver' created here
// FLEET:      fleet.cpp:15:34: note: stored in field 'driver'
// FLEET:      fleet.cpp:22:50: warning: 'Driver' has no member 'reportChase' [fjcheck-message-not-understood]
// FLEET:      1 cast: 0 safe, 1 unsafe

// RUN: fjcheck --whole-program %s -- -DOFFICER 2>&1 | FileCheck %s --check-prefix=SAFE --implicit-check-not=warning
// RUN: fjcheck --whole-program %s -- -DBOTH 2>&1 | FileCheck %s --check-prefix=SAFE --implicit-check-not=warning
// RUN: fjcheck --whole-program %s -- -DSTART 2>&1 | FileCheck %s --check-prefix=QUIET --implicit-check-not=warning
// SAFE: 1 cast: 1 safe
// QUIET: 0 unsafe
struct Car;
struct PoliceCar;

struct Driver {
  virtual Car *turnIgnition(Car *car) { return car; }
};

struct PoliceOfficer : Driver {
  virtual PoliceCar *reportChase(PoliceCar *car) { return car; }
};

struct Car {
  Driver *driver;
  explicit Car(Driver *driver) : driver(driver) {}
  virtual Car *start() { return driver->turnIgnition(this); }
};

struct PoliceCar : Car {
  explicit PoliceCar(Driver *driver) : Car(driver) {}
  virtual PoliceCar *chaseCar(Car *other) {
    return static_cast<PoliceOfficer *>(driver)->reportChase(this);
  }
};

int main() {
#if defined(START) || defined(BOTH)
  PoliceCar(new Driver).start();
#endif
#if defined(OFFICER) || defined(BOTH)
  PoliceCar(new PoliceOfficer).chaseCar(new Car(new Driver));
#endif
}
