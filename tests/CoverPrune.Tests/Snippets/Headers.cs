  using static World;

  public class Headers
  {
      [Run(0)] [Run(1)] public static void EveryMemberHasACase(int kind)
      {
          // nobranch: there are only two kinds
+         switch (kind)
          {
              case 0:
                  Work();
                  break;
              case 1:
                  Console.Write("");
                  break;
          }
      }

      [Run(0)] public static void NoLineGoes(int kind)
      {
+         if (kind == 1) // NoBranch
!             Work();
+         while (kind == 2) { // nobranch
!             Work();
!         }
      }

      [Run(0, "")] public static void TheBodyIsNoHeader(int kind, string text)
      {
+         if (kind == 0) // nobranch
~             text?.Trim();
      }

      [Run(0, "")] public static void NorIsOneOnItsLine(int kind, string text)
      {
*         if (kind == 0) text?.Trim(); // nobranch
      }

      [Run(2)] public static void NorIsTheNextCondition(int kind)
      {
          // nobranch
+         if (kind == 1)
!             Work();
~         else if (kind == 2)
              Console.Write("");
      }

      [Run(1)] [Run(2)] public static void AConditionBehindElse(int kind)
      {
          if (kind == 1)
              Work();
          // nobranch
+         else if (kind == 2)
              Console.Write("");
      }

      [Run(2)] public static void ElseHasNoHeader(int kind)
      {
~         if (kind == 1)
!             Work();
          else // nobranch
              Console.Write("");
      }

      [Run(0, "")] public static void AWholeStatement(int kind, string text)
      {
          // nobranch
+         var length = text?.Length
              ?? kind;
          // nobranch
+         again: text?.Trim();
+         do { Work(); } while (length > 0 && kind > 0); // nobranch
      }

      [Run(0, "")] public static void NoLambda(int kind, string text)
      {
          // nobranch
~         new[] { text }.Select(each => each?.Length).ToList();
      }

      [Run(0, "")] public static void NoLambdaThatNeverRan(int kind, string text)
      {
~         Array.Empty<string>().Select(each => each.Length).ToList(); // nobranch
      }

      [Run(0, "")] public static int NoArm(int kind, string text)
      {
+         return kind switch // nobranch
          {
~             0 => text?.Length ?? 0,
!             _ => 1,
          };
      }

      [Run(0, "")] [Run(1, "")] public static int OneArm(int kind, string text)
      {
          return kind switch
          {
+             0 => text?.Length ?? 0, // nobranch
              _ => 1,
          };
      }

      [Run(0, "")] [Run(1, "")] public static void AWhenClause(int kind, string text)
      {
          switch (kind)
          {
              // nobranch
+             case 0 when text.Length == 0:
                  Work();
                  break;
          }
      }

      // nobranch
+     [Run(0, "")] public static int AMember(int kind, string text) => text?.Length ?? kind;

      // nobranch
      [Run(0, "")] public static void NoMemberWithStatements(int kind, string text)
      {
~         text?.Trim();
      }

      [Run(0, "")] public static void NorIsASecondConditionOnItsLine(int kind, string text)
      {
*         if (kind == 0) if (text.Length == 0) Work(); // nobranch
      }

      [Run(0, "")] public static void NothingBelowIt(int kind, string text)
      {
~         text?.Trim();
          // nobranch
      }

      [Run(0, "")] public static void NoOtherWord(int kind, string text)
      {
~         text?.Trim(); // nobranches
      }
  }
